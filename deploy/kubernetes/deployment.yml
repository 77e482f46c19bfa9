apiVersion: apps/v1
kind: Deployment
metadata:
  name: tailwatch
  labels: {app.kubernetes.io/name: tailwatch}
spec:
  replicas: 2
  # A new pod is ready before it has copied the windows; this gives it time before an old one goes.
  minReadySeconds: 60
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: tailwatch}
  template:
    metadata:
      labels: {app.kubernetes.io/name: tailwatch}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: tailwatch}
      containers:
        - name: tailwatch
          image: tailwatch:0.3.0
          args: [run, --config, /etc/tailwatch/tailwatch.yml]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            # On an IPv6 cluster: "[$(POD_IP)]:8080".
            - name: TAILWATCH_HTTP_ADVERTISE
              value: $(POD_IP):8080
            - name: TAILWATCH_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: tailwatch, key: token}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          # Stays true during a restore or a Kafka outage, which a restart would not mend.
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: settings, mountPath: /etc/tailwatch, readOnly: true}
            - {name: state, mountPath: /var/lib/tailwatch}
            # Native libraries are unpacked here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: settings, configMap: {name: tailwatch}}
        # The changelog topics hold the state; this is only a copy.
        - {name: state, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
