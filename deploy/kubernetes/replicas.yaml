apiVersion: apps/v1
kind: Deployment
metadata:
  name: variated
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: variated}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: variated}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8000"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than the pause below and VARIATED_SHUTDOWN_SECONDS together.
      terminationGracePeriodSeconds: 20
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: variated}
      containers:
        - name: variated
          image: variated
          ports:
            - {name: http, containerPort: 8000}
          env:
            - name: VARIATED_DATABASE_URL
              value: postgresql://variated@postgres/variated
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: variated, key: postgres-password}
            - name: API_KEY
              valueFrom:
                secretKeyRef: {name: variated, key: api-key}
            - name: VARIATED_API_KEYS
              value: default:$(API_KEY)
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          # A restart cannot mend the database, so only readiness depends on it.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
            periodSeconds: 15
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
            periodSeconds: 5
          lifecycle:
            # New connections keep arriving until every node has learnt that this pod is leaving.
            preStop:
              exec: {command: [sleep, "5"]}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        # Workbooks are built in it.
        - name: scratch
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: variated
spec:
  selector: {app.kubernetes.io/name: variated}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: variated
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: variated}
  minReplicas: 2
  # Each opens up to 8 of the 100 connections that PostgreSQL allows by default.
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: variated
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: variated}
