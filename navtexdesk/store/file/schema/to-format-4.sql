-- What a listing shows of a message and is slow to work out. `Entry.digest` tells what it holds.
ALTER TABLE meanings ADD COLUMN digest TEXT;
