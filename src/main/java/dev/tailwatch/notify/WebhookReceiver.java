package dev.tailwatch.notify;

/** Posts each record as it stands on its topic. */
record WebhookReceiver(Endpoint endpoint) implements Receiver {
  @Override
  public String kind() {
    return "webhook";
  }

  @Override
  public String id() {
    return kind();
  }

  @Override
  public Outcome deliver(Episode episode, byte[] json) throws InterruptedException {
    return endpoint.post(json);
  }
}
