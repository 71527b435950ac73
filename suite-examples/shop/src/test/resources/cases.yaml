- name: a product
  request:
    url: /products/tea
  response:
    code: 200
    headers:
      Content-Type: application/json
    json: {cents: 350, stock: 10}

- name: more than is in stock
  request:
    method: POST
    url: /orders
    body: {name: first customer, card: "4242", basket: {mug: 3}}
  response:
    code: 409
    json: {error: Not enough mug in stock}
