# A sample site. Edit a copy, check it with 'rfid serve site.yaml --check', and install it as /etc/rfid/site.yaml.

# The service can write only below this directory.
dataDirectory: /var/lib/rfid

http:
  port: 8080
  # To make the web page reachable from other machines:
  # host: 0.0.0.0
  # password: '{{file:/etc/rfid/http-password}}'

defaults:
  emit: presence

readers:
  # Replace this simulated reader with your own readers.
  simulated: rfid:mm:sim?zone=dock
  # dock-1: rfid:mm:tcp:192.168.1.20?zone=dock
  # shelf-1: rfid:llrp:tcp:192.168.1.21?source=push&zone=shelf

outputs:
  archive: file:/var/lib/rfid/events
  # broker: mqtt://localhost:1883/rfid/events
  # erp: https://erp.example/rfid
  # stock: jdbc:postgresql://db/stock
  # stream: kafka://kafka-1:9092/tags
