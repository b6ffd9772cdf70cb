# Workers for a RabbitMQ and a Redis that already run. Name your own image below, and make the secret first:
#   kubectl create secret generic dispatch --from-literal=DISPATCH_RABBITMQ=amqps://… \
#     --from-literal=DISPATCH_REDIS=host:6379,ssl=true,password=… --from-literal=DISPATCH_API_KEYS=…
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dispatch
spec:
  replicas: 2
  selector:
    matchLabels: { app: dispatch }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: dispatch }
    spec:
      automountServiceAccountToken: false
      # They would arrive as DISPATCH_ variables, since that is also the service's name.
      enableServiceLinks: false
      # The pause before stopping, the 20 s that a worker may take to stop, and a margin.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: dispatch }
      containers:
        - name: worker
          image: dispatch:latest
          imagePullPolicy: IfNotPresent
          envFrom:
            - secretRef: { name: dispatch }
          env:
            - { name: DISPATCH_PARTITIONS, value: "8" }
            - { name: DISPATCH_THREADS, value: "2" }
          ports:
            - { name: http, containerPort: 5080 }
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
          # A change of partitions applies the old queues before the worker listens.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          # /health/ready would take every pod out of the service while RabbitMQ is down, and stored plans with them.
          readinessProbe:
            httpGet: { path: /health/serving, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
          # A pod is told to stop before every node has stopped sending it requests.
          lifecycle:
            preStop:
              exec: { command: [sleep, "10"] }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: dispatch
spec:
  selector: { app: dispatch }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dispatch
spec:
  minAvailable: 1
  selector:
    matchLabels: { app: dispatch }
