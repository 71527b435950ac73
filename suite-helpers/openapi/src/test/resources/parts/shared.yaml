shelf: {name: shelf, in: path, required: true, schema: {type: string}}
Book:
  type: object
  required: [title]
  properties:
    title: {type: string}
    note: {type: string, nullable: true}
    printed: {type: string, format: date}
    sequel: {$ref: "#/Book"}
