CREATE TABLE mark (text varchar(200));
CREATE TABLE outbox (text varchar(200));
