apiVersion: v1
kind: ConfigMap
{{ include "aifstream.metadata" (list .) }}
data:
  settings.json: |
    {{- include "aifstream.settings" . | nindent 4 }}
