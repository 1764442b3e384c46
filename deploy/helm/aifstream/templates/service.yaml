apiVersion: v1
kind: Service
{{ include "aifstream.metadata" (list .) }}
spec:
  # Each pod answers for its own partitions only, so there is nothing to balance.
  clusterIP: None
  # A pod that has lost its brokers is not ready, and that is when its metrics matter most.
  publishNotReadyAddresses: true
  selector:
    {{- include "aifstream.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.port }}
      targetPort: http
