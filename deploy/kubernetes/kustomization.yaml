# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yml
  - service.yml
  - disruption-budget.yml
  # With the Prometheus Operator:
  # - pod-monitor.yml
# A change of the settings gives the ConfigMap a new name, and so restarts the pods.
configMapGenerator:
  - name: tailwatch
    files: [tailwatch.yml]
images:
  # Build deploy/Dockerfile, push it to your registry, and name it here.
  - name: tailwatch
    newName: tailwatch
    newTag: 0.3.0
