# Thirty replications of a small model, against the service in the folder above.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - job.yaml
configMapGenerator:
  - name: model
    files: [model.py]
images:
  - name: variated
    newName: registry.example.org/variated
    newTag: latest
