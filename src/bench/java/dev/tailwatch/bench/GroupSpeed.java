package dev.tailwatch.bench;

/** The service's speed and changelog with its series in groups, beside the same without. */
public final class GroupSpeed {
  private GroupSpeed() {}

  public static void main(String[] args) throws Exception {
    PipelineContest.runGroups();
    System.exit(0);
  }
}
