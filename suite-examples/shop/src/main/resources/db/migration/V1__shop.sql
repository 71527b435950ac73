CREATE TABLE products (
  sku text PRIMARY KEY,
  cents int NOT NULL,
  stock int NOT NULL
);

CREATE TABLE customers (
  id serial PRIMARY KEY,
  name text NOT NULL
);

CREATE TABLE orders (
  id serial PRIMARY KEY,
  customer int NOT NULL REFERENCES customers,
  cents int NOT NULL
);
