apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: rfid-operation-sink
  annotations:
    camel.apache.org/provider: camel-rfid
    camel.apache.org/kamelet.group: RFID
  labels:
    camel.apache.org/kamelet.type: sink
spec:
  definition:
    title: RFID Operation Sink
    description: Runs an operation on an RFID reader or tag. The body is its arguments as JSON, or an event that names the tag.
    type: object
    required: [protocol, operation]
    properties:
      protocol:
        title: Protocol
        description: The protocol that the reader uses
        type: string
        enum: [soh, mm, rrhf, llrp]
      transport:
        title: Transport
        description: How the reader is attached
        type: string
        enum: [tcp, serial, usb, listen, sim]
        default: tcp
      address:
        title: Address
        description: The host with an optional port, the serial port, or the USB device
        type: string
        example: dock-1.local
        default: ""
      readerName:
        title: Reader Name
        description: The reader's name in events. With the transport listen, it selects one of the connected readers
        type: string
      readerAddress:
        title: Reader Address
        description: The reader's device address on an RS-485 bus
        type: string
      baudRate:
        title: Baud Rate
        description: The speed of a serial port, if it differs from the factory setting
        type: integer
      allowedPeers:
        title: Allowed Peers
        description: The IP addresses and ranges from which readers may connect to the host, comma-separated
        type: string
      timeout:
        title: Timeout
        description: How long to wait for a reply
        type: string
        example: 2s
      operation:
        title: Operation
        description: The operation that each message runs
        type: string
        example: write
      allowedOperations:
        title: Allowed Operations
        description: Additional operations that a message may choose, comma-separated
        type: string
      maxHarm:
        title: Maximum Harm
        description: The highest harm level that a request may have
        type: string
        enum: [none, changes, irreversible]
      bank:
        title: Bank
        description: The memory bank argument, used for all messages
        type: string
        example: user
      offset:
        title: Offset
        description: The offset argument, used for all messages
        type: integer
      data:
        title: Data
        description: The data argument in hex, used for all messages
        type: string
      accessPassword:
        title: Access Password
        description: A Gen2 tag's access password in hex, used if the message has none
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      killPassword:
        title: Kill Password
        description: A tag's kill password in hex, used if the message has none
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      mifareKeySecret:
        title: Mifare Key
        description: A Mifare Classic key in hex, used if the message has none
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
  types:
    in:
      mediaType: application/json
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelrfid:camel-rfid-component:0.2.0
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "rfid:{{protocol}}:{{transport}}:{{address}}"
            parameters:
              readerName: "{{?readerName}}"
              readerAddress: "{{?readerAddress}}"
              baudRate: "{{?baudRate}}"
              allowedPeers: "{{?allowedPeers}}"
              timeout: "{{?timeout}}"
              operation: "{{operation}}"
              allowedOperations: "{{?allowedOperations}}"
              maxHarm: "{{?maxHarm}}"
              arg.bank: "{{?bank}}"
              arg.offset: "{{?offset}}"
              arg.data: "{{?data}}"
              accessPassword: "{{?accessPassword}}"
              killPassword: "{{?killPassword}}"
              mifareKeySecret: "{{?mifareKeySecret}}"
