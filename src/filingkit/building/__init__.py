"""Takes the targets of a build and gives its files: jobs, worker processes, shards and the output folder."""
