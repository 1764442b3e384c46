apiVersion: 1
providers:
  - name: AifStream
    type: file
    options:
      path: /etc/grafana/dashboards
