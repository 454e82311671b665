# API replicas and workers on an existing PostgreSQL. docs/deployment.md has the two secrets that they need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: ganc
labels:
  - pairs:
      app.kubernetes.io/name: ganc
    includeSelectors: true
resources:
  - namespace.yaml
  - api.yaml
  - worker.yaml
patches:
  - path: pod.yaml
    target:
      kind: Deployment
