package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileProblem;

/** A cell that is evidence of something, kept to be shown in a message. */
record CellExample(long line, String cell) {
  FileProblem problem(Column column, String complaint) {
    return new FileProblem(line, column.quote(cell) + " " + complaint);
  }
}
