apiVersion: v2
name: aifstream
description: Finds anomalies in a Kafka topic with an Anisotropic Isolation Forest.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
