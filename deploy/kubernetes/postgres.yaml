# One server with no standby and no backup. With a database of your own, leave this file out.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: postgres
spec:
  serviceName: postgres
  selector:
    matchLabels: {app.kubernetes.io/name: variated-postgres}
  template:
    metadata:
      labels: {app.kubernetes.io/name: variated-postgres}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        # The image's user `postgres`.
        runAsUser: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: postgres
          image: postgres:17
          ports:
            - {name: postgres, containerPort: 5432}
          env:
            - {name: POSTGRES_USER, value: variated}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: variated, key: postgres-password}
            # PostgreSQL must own an empty folder, which the root of a volume is not.
            - {name: PGDATA, value: /var/lib/postgresql/data/cluster}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
          # Over TCP, because the temporary server of the first start listens only on a socket.
          readinessProbe:
            exec: {command: [pg_isready, --host=127.0.0.1, --username=variated]}
            timeoutSeconds: 5
            periodSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: postgres
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: variated-postgres}
  ports:
    - {name: postgres, port: 5432, targetPort: postgres}
