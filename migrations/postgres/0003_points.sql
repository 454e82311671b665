-- From here on a graph may have chunks of the kind 'points', and those of the kind 'graph' may be of
-- version 2, or missing until its neighbours are found. This keeps out older programs, which would take
-- that for damage.
SELECT 1;
