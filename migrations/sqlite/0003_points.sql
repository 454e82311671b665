-- From here on a graph may have chunks of the kind 'points', and none of the kind 'graph' until its
-- neighbours are found. An older program would take that for damage, so this version keeps it out.
SELECT 1;
