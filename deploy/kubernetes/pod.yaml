# What the pods of API replicas and workers have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      serviceAccountName: ganc
      # Those would be variables that begin with GANC_.
      enableServiceLinks: false
      # It covers --shutdown-delay, and eight seconds to drain and to close the database.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: ganc
          image: ganc
          env:
            - name: GANC_DATABASE_URL
              valueFrom:
                secretKeyRef:
                  name: ganc-database
                  key: url
            - name: GANC_KEYS_FILE
              value: /run/ganc/keys
          ports:
            - name: http
              containerPort: 8080
          # It passes during a migration too, so no startup probe is needed.
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 2
          # The memory budget follows from the limit, and must be the same in both roles.
          resources:
            requests:
              cpu: "1"
              memory: 4Gi
            limits:
              cpu: "4"
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # With a subPath the file would not follow its secret.
            - name: keys
              mountPath: /run/ganc
              readOnly: true
            - name: spool
              mountPath: /tmp
      volumes:
        - name: keys
          secret:
            secretName: ganc-keys
            defaultMode: 0440
        # Large archives and workbooks wait here while they are read.
        - name: spool
          emptyDir:
            sizeLimit: 16Gi
