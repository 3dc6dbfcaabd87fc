# Add this file to `rule_files` in prometheus.yml, and scrape /metrics under the job name "solvwatch".
# The limits are the monitor's own settings. Every worker reports every entity, hence the `max`.
groups:
  - name: solvwatch
    rules:
      - alert: SolvwatchDown
        expr: absent(up{job="solvwatch"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No worker answers, so no close is sealed and no notice is sent.
      - alert: SolvwatchNotReady
        expr: solvwatch_ready == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} runs but is not ready; its /readyz names the cause."
      - alert: SolvwatchRedisSilent
        expr: solvwatch_redis_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No Redis primary answers {{ $labels.instance }}, so nothing is stored or sent."
      - alert: SolvwatchBrokerSilent
        expr: solvwatch_broker_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The broker does not answer {{ $labels.instance }}."
      - alert: SolvwatchLag
        expr: solvwatch_lag_seconds > solvwatch_lag_limit_seconds
        labels: {severity: warning}
        annotations:
          summary: "The monitor is {{ $value | humanizeDuration }} behind the topic."
      - alert: SolvwatchEventsLost
        expr: max(solvwatch_open_losses) > 0
        labels: {severity: critical}
        annotations:
          summary: Events were gone from the topic before they were applied.
      - alert: SolvwatchEventRejected
        expr: max by (entity) (solvwatch_open_rejects) > 0
        labels: {severity: critical}
        annotations:
          summary: "A record of {{ $labels.entity }} was rejected, and is neither corrected nor dismissed."
      - alert: SolvwatchUnattributedReject
        expr: max(solvwatch_open_unattributed_rejects) > 0
        labels: {severity: warning}
        annotations:
          summary: A record that names no entity was rejected, and is not dismissed.
      - alert: SolvwatchFeedQuiet
        expr: max by (entity) (solvwatch_feed_quiet) == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.entity }} has sent no event for longer than its set time."
      - alert: SolvwatchCloseOverdue
        expr: max by (entity) (solvwatch_close_overdue) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A close of {{ $labels.entity }} is overdue."
      - alert: SolvwatchNoticeUndelivered
        expr: max by (entity) (solvwatch_overdue_notices) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A notice of {{ $labels.entity }} has not reached all its channels."
      - alert: SolvwatchReleaseOverdue
        expr: max by (entity) (solvwatch_escalated_releases) > 0
        labels: {severity: critical}
        annotations:
          summary: "A notice of {{ $labels.entity }} still waits for its release."
      - alert: SolvwatchShortfall
        expr: max by (entity) (solvwatch_status{status="breach"}) == 1
        labels: {severity: critical}
        annotations:
          summary: "The own funds of {{ $labels.entity }} are below the requirement."
      - alert: SolvwatchInputsMissing
        expr: max by (entity) (solvwatch_status{status="incomplete"}) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The result of {{ $labels.entity }} lacks inputs and does not prove compliance."
