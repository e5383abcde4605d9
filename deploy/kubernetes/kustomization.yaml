# Replicas on PostgreSQL, at http://variated inside the cluster. See docs/guides/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - replicas.yaml
  - postgres.yaml
images:
  - name: variated
    newName: registry.example.org/variated
    newTag: latest
