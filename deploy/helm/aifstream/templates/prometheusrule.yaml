{{- if .Values.prometheusRule.enabled -}}
{{- /* The operator names a job after its Service. Narrowed to that, two releases do not both fire for one. */ -}}
{{- $release := printf "job=%q, namespace=%q" (include "aifstream.name" .) .Release.Namespace -}}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "aifstream.metadata" (list . .Values.prometheusRule.labels) }}
spec:
  {{- .Files.Get "files/rules.yml" | replace "job=~\".*aifstream.*\"" $release | fromYaml | toYaml | nindent 2 }}
{{- end }}
