use std::io;

use super::*;

async fn assert_nothing_is_left(rig: &Rig) {
    let (config, uploads) = (&rig.shared().config, &rig.shared().admission.uploads);
    until(async || {
        uploads.available_permits() == config.max_uploads as usize && rig.reserved() == 0
    })
    .await;
    assert!(rig.service.list(None, 10, None).await.unwrap().0.graphs.is_empty());
}

#[test]
fn a_body_may_be_split_anywhere() {
    Rig::run(config(), async |rig| {
        let pieces = path(50).into_bytes().into_iter().flat_map(|byte| [vec![byte], vec![]]);
        let split = rig
            .service
            .upload(unnamed(), Default::default(), stream::iter(pieces.map(Ok)))
            .await
            .unwrap();
        assert_eq!(split.graph.id, rig.upload(50).await);
    });
}

#[test]
fn a_body_that_breaks_off_stores_nothing() {
    Rig::run(config(), async |rig| {
        let body = stream::iter([Ok(path(50)), Err(io::ErrorKind::TimedOut.into())]);
        let outcome = rig.service.upload(unnamed(), Default::default(), body).await;
        assert!(
            matches!(outcome, Err(Error::Body(cause)) if cause.kind() == io::ErrorKind::TimedOut)
        );
        assert_nothing_is_left(&rig).await;
    });
}

#[test]
fn uploads_are_bounded_and_an_abandoned_one_stores_nothing() {
    Rig::run(Config { max_uploads: 1, ..config() }, async |rig| {
        let stalled = stream::iter([Ok(path(50))]).chain(stream::pending());
        tokio::select! {
            biased;
            _ = rig.service.upload(unnamed(), Default::default(), stalled) => panic!("the body never ends"),
            second = rig.try_upload(2) => assert!(matches!(second, Err(Error::Busy { .. }))),
        }
        assert_nothing_is_left(&rig).await;
    });
}

#[test]
fn what_never_fits_is_told_from_what_does_not_fit_now() {
    let memory = 16 << 20;
    Rig::run(Config { memory, ..config() }, async |rig| {
        let outcome = rig.try_upload(500_000).await;
        assert!(matches!(outcome, Err(Error::NeverFits { needed, .. }) if needed > memory));
        assert_nothing_is_left(&rig).await;
        let hog = rig.take_all();
        assert!(matches!(rig.try_upload(100).await, Err(Error::Busy { .. })));
        drop(hog);
        rig.ready(100).await;
    });
}
