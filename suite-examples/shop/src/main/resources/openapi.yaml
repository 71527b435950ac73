openapi: 3.0.3
info:
  title: Shop
  version: "1"
paths:
  /products/{sku}:
    get:
      operationId: getProduct
      parameters:
        - {name: sku, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The price and stock
          content:
            application/json:
              schema:
                type: object
                required: [cents, stock]
                properties:
                  cents: {type: integer}
                  stock: {type: integer}
        4XX:
          description: No such product
  /orders:
    post:
      operationId: placeOrder
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, card, basket]
              properties:
                name: {type: string}
                card: {type: string}
                basket: {type: object, additionalProperties: {type: integer, minimum: 1}}
      responses:
        "201":
          description: Paid and taken from stock
        default:
          description: Not taken
