# Workers need no disruption budget: one that is stopped hands its build back.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ganc-worker
spec:
  selector:
    matchLabels:
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/component: worker
    spec:
      containers:
        - name: ganc
          args: [serve, --role=worker, --workers=1]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: ganc-worker
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: ganc-worker
  minReplicas: 1
  # With the API replicas and one more during a rollout, these fit PostgreSQL's usual 100 connections.
  maxReplicas: 4
  metrics:
    - type: External
      external:
        metric:
          name: ganc_queue_length
        target:
          type: AverageValue
          averageValue: "1"
  behavior:
    # The queue is empty while its last builds run, and a build that is handed back starts over.
    scaleDown:
      stabilizationWindowSeconds: 600
