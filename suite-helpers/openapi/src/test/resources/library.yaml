openapi: 3.0.3
info: {title: Library, version: "1"}
servers: [{url: /never-used}]
paths:
  /shelves/{shelf}/books:
    parameters:
      - $ref: "parts/shared.yaml#/shelf"
    get:
      operationId: list
      tags: [books]
      parameters:
        - {name: shelf, in: query, schema: {type: string}}
        - {name: tag, in: query, schema: {type: array, items: {type: string}}}
        - {name: year, in: query, style: pipeDelimited, explode: false, schema: {type: array, items: {type: integer}}}
        - {name: near, in: query, style: deepObject, schema: {type: object}}
        - {name: X-Reader, in: header, required: true, schema: {type: string}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses:
        200:
          description: The books
          content:
            application/json:
              schema: {type: array, items: {$ref: "parts/shared.yaml#/Book"}}
        4XX: {description: Refused}
    post:
      operationId: add
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "parts/shared.yaml#/Book"}
      responses:
        201: {description: Added}
  /readers:
    get:
      operationId: list
      tags: [readers]
      responses:
        200: {description: The readers}
    post:
      operationId: join
      requestBody:
        content:
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Reader"}
      responses:
        201: {description: Joined}
components:
  schemas:
    Reader:
      type: object
      required: [name]
      properties:
        name: {type: string}
        photo: {type: string, format: binary}
