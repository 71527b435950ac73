openapi: 3.1.0
info: {title: Payment provider, version: "1"}
paths:
  /charges:
    post:
      parameters:
        - {name: Idempotency-Key, in: header, required: true, schema: {type: string, format: uuid}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [card, cents]
              properties:
                card: {type: string}
                cents: {type: integer, minimum: 1}
      responses:
        "201": {description: Charged}
        "402":
          description: Declined
          content:
            application/json:
              schema: {required: [reason]}
        "503": {description: Busy}
