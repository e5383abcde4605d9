"""Check built manifests on standard input against the Kubernetes schemas, and against one another.

kubernetes-validate's own command only warns of a kind or an apiVersion that does not exist.
"""

import sys

import yaml
from kubernetes_validate import validate

VERSIONS = ("1.30", "1.37")

resources = list(yaml.safe_load_all(sys.stdin))
for version in VERSIONS:
    for resource in resources:
        validate(resource, version, strict=True)

pods = [each["spec"]["template"] for each in resources if each["kind"] in ("Deployment", "StatefulSet")]
for resource in resources:
    selector = resource.get("spec", {}).get("selector", {})
    labels = selector.get("matchLabels", selector)
    if labels and not any(labels.items() <= pod["metadata"]["labels"].items() for pod in pods):
        sys.exit(f"{resource['kind']} {resource['metadata']['name']} selects no pod.")
if not resources:
    sys.exit("There is nothing to check.")
print(f"{len(resources)} resources fit the schemas of Kubernetes {' and '.join(VERSIONS)}.")
