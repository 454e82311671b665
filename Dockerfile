# Any image with Rust and a C compiler, and any with the same or a newer glibc, will do.
ARG BUILD_IMAGE=docker.io/library/rust:1.95-slim-bookworm
ARG RUNTIME_IMAGE=gcr.io/distroless/cc-debian12:nonroot

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# The caches keep downloaded and compiled dependencies from one build to the next.
# Cargo goes by file times, so the touch keeps it from reusing ganc built from another checkout.
RUN --mount=type=cache,id=ganc-registry,target=/usr/local/cargo/registry \
    --mount=type=cache,id=ganc-target,target=/src/target,sharing=locked \
    touch build.rs \
    && CARGO_PROFILE_RELEASE_STRIP=symbols cargo build --release --locked --bin ganc \
    && install -D target/release/ganc /out/ganc \
    && mkdir /out/data

FROM ${RUNTIME_IMAGE}
LABEL org.opencontainers.image.title="ganc" \
      org.opencontainers.image.description="Graph clustering service" \
      org.opencontainers.image.licenses="MIT OR Apache-2.0"
COPY --from=build /out/ganc /usr/local/bin/ganc
COPY --from=build --chown=65532:65532 /out/data /data
ENV GANC_LISTEN=0.0.0.0:8080 \
    GANC_DATABASE_URL=sqlite:///data/ganc.db \
    GANC_LOG_FORMAT=json
USER 65532:65532
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=7s --start-period=30s CMD ["/usr/local/bin/ganc", "healthcheck"]
# With no shell in between, ganc is process 1 and gets SIGTERM itself.
STOPSIGNAL SIGTERM
ENTRYPOINT ["/usr/local/bin/ganc"]
CMD ["serve"]
