-- Graphs may now be of version 3, and points of version 2. No table changes, but a program that cannot read
-- those refuses a schema that it does not know.
SELECT 1;
