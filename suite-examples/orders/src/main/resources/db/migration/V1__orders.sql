CREATE TABLE orders (
  id bigint AUTO_INCREMENT PRIMARY KEY,
  item varchar(40) NOT NULL
);

CREATE TABLE invoices (
  order_id bigint PRIMARY KEY,
  FOREIGN KEY (order_id) REFERENCES orders (id) ON DELETE CASCADE
);
