# This endpoint is written as a URI.
- route:
    id: reads
    from:
      uri: "rfid:{{protocol}}:{{transport}}:{{address}}?repeatAfter=1h"
      steps:
        - log: "Read ${body}"

# These endpoints list their options under "parameters". All three endpoints in this file share one link to the reader.
- route:
    id: arrivals
    from:
      uri: rfid
      parameters:
        protocol: "{{protocol}}"
        transport: "{{transport}}"
        address: "{{address}}"
        emit: presence
        ids: "{{tag}}"
      steps:
        - filter:
            simple: "${header.CamelRfidType} == 'arrived'"
            steps:
              - to:
                  uri: rfid
                  parameters:
                    protocol: "{{protocol}}"
                    transport: "{{transport}}"
                    address: "{{address}}"
                    operation: write
                    arg.bank: user
                    arg.offset: 0
                    arg.data: "00CA FE00"
              - log: "Wrote to {{tag}}"
