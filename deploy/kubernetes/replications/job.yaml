apiVersion: batch/v1
kind: Job
metadata:
  name: replications
spec:
  # Each pod gets its own JOB_COMPLETION_INDEX, from 0. One that is run again reads the same values.
  completionMode: Indexed
  completions: 30
  parallelism: 10
  backoffLimitPerIndex: 3
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: model
          image: variated
          command: [/opt/variated/bin/python, /model/model.py]
          env:
            - {name: VARIATED_URL, value: "http://variated"}
            - name: VARIATED_KEY
              valueFrom:
                secretKeyRef: {name: variated, key: api-key}
          resources:
            requests: {cpu: 500m, memory: 256Mi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: model, mountPath: /model, readOnly: true}
      volumes:
        - name: model
          configMap: {name: model}
