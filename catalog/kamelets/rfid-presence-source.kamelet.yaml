apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: rfid-presence-source
  annotations:
    camel.apache.org/provider: camel-rfid
    camel.apache.org/kamelet.group: RFID
  labels:
    camel.apache.org/kamelet.type: source
spec:
  definition:
    title: RFID Presence Source
    description: Emits an event when an RFID tag arrives, moves or departs, or when it passes a door.
    type: object
    required: [protocol]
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
      source:
        title: Source
        description: How reads are obtained from the reader
        type: string
        enum: [inventory, database, push]
      delay:
        title: Delay
        description: Milliseconds between polls
        type: integer
      antennas:
        title: Antennas
        description: Accepts only reads from these antennas, comma-separated
        type: string
      minRssi:
        title: Minimum RSSI
        description: Accepts only reads with at least this signal strength, in dBm
        type: integer
      ids:
        title: Ids
        description: Accepts only tags whose hex id or EPC URI matches one of these globs, comma-separated
        type: string
        example: "3034*"
      spoolDirectory:
        title: Spool Directory
        description: Keeps events on disk until the route has completed them. Needs org.xerial:sqlite-jdbc
        type: string
      batchSize:
        title: Batch Size
        description: Emits lists of up to this many events, which convert to JSON arrays. By default, each message is one event
        type: integer
      batchInterval:
        title: Batch Interval
        description: How long a batch that is not full waits for more events. By default, it is sent at once
        type: string
        example: 200ms
      emit:
        title: Emit
        description: With passages, the source emits one event for each tag that crosses from one zone to another
        type: string
        enum: [presence, passages]
        default: presence
      identifyBy:
        title: Identify By
        description: With tid, tags that share an EPC are told apart by their TID
        type: string
        enum: [epc, tid]
      presenceDirectory:
        title: Presence Directory
        description: Keeps the present tags on disk, so that a restart reports only what has changed. Needs org.xerial:sqlite-jdbc
        type: string
      zone:
        title: Zone
        description: The name of the reader's location
        type: string
      zones:
        title: Zones
        description: The zone of each antenna
        type: string
        example: "1:dock,2:shelf"
      presenceGroup:
        title: Presence Group
        description: The name of a group of readers that track tags together
        type: string
      arriveAfterReads:
        title: Arrive After Reads
        description: The number of reads after which a tag counts as arrived
        type: integer
      departAfter:
        title: Depart After
        description: How long a tag must go unread before it counts as departed. By default, the wait adapts to each tag
        type: string
        example: 3s
      maxDepartAfter:
        title: Maximum Depart After
        description: The longest wait to which the gaps between a tag's reads can extend departAfter
        type: string
        example: 20s
      moveMarginDb:
        title: Move Margin
        description: How much stronger in dB a tag must be in another zone to move there
        type: number
      powerDbm:
        title: Power
        description: The transmit power of an llrp reader in dBm, for all antennas or for each
        type: string
        example: "1:30,2:24"
      gen2Session:
        title: Gen2 Session
        description: The Gen2 session in which an llrp reader takes inventories, 0 to 3
        type: integer
      readTid:
        title: Read TID
        description: Adds the tag's TID to each read, if the reader can send it
        type: boolean
  types:
    out:
      mediaType: application/json
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelrfid:camel-rfid-component:0.2.0
  template:
    from:
      uri: "rfid:{{protocol}}:{{transport}}:{{address}}"
      parameters:
        emit: "{{emit}}"
        identifyBy: "{{?identifyBy}}"
        presenceDirectory: "{{?presenceDirectory}}"
        readerName: "{{?readerName}}"
        readerAddress: "{{?readerAddress}}"
        baudRate: "{{?baudRate}}"
        allowedPeers: "{{?allowedPeers}}"
        timeout: "{{?timeout}}"
        source: "{{?source}}"
        delay: "{{?delay}}"
        antennas: "{{?antennas}}"
        minRssi: "{{?minRssi}}"
        ids: "{{?ids}}"
        spoolDirectory: "{{?spoolDirectory}}"
        batchSize: "{{?batchSize}}"
        batchInterval: "{{?batchInterval}}"
        zone: "{{?zone}}"
        zones: "{{?zones}}"
        presenceGroup: "{{?presenceGroup}}"
        arriveAfterReads: "{{?arriveAfterReads}}"
        departAfter: "{{?departAfter}}"
        maxDepartAfter: "{{?maxDepartAfter}}"
        moveMarginDb: "{{?moveMarginDb}}"
        powerDbm: "{{?powerDbm}}"
        gen2Session: "{{?gen2Session}}"
        readTid: "{{?readTid}}"
      steps:
        - to: kamelet:sink
