"""Save the parser's reading of each bundled sample beside its text."""

from occadj import jsonlines
from occadj.ingest import samples

if __name__ == "__main__":
    for root in samples.roots():
        samples.reading_path(root).write_bytes(jsonlines.encode(samples.parse(root)) + b"\n")
