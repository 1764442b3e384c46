{{- if .Values.dashboard.enabled -}}
apiVersion: v1
kind: ConfigMap
{{ include "aifstream.metadata" (list . .Values.dashboard.labels) | replace "  name: " "  name: dashboard-" }}
data:
  aifstream.json: |
    {{- .Files.Get "files/dashboard.json" | trim | nindent 4 }}
{{- end }}
