CREATE ROLE clerk LOGIN PASSWORD 'till';
GRANT SELECT ON products TO clerk;

ALTER TABLE products ENABLE ROW LEVEL SECURITY;
CREATE POLICY cheap_only ON products TO clerk USING (cents < 500);
