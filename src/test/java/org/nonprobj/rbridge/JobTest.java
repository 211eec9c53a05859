package org.nonprobj.rbridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class JobTest {
  @Test
  void whatIsToldComesBeforeTheEndOfTheWork() throws Exception {
    Job job = new Job();
    CompletableFuture<Thread> worker = new CompletableFuture<>();
    job.start(
        own -> {
          worker.complete(Thread.currentThread());
          own.tell("matrix", new Values());
        });
    worker.get().join(60_000);
    assertThat(worker.get().isAlive()).isFalse();

    Values news = job.await(0);
    assertThat(news.text("state")).isEqualTo("asking");
    assertThat(news.text("topic")).isEqualTo("matrix");
    job.resume(new Values());
    assertThat(job.await(0).text("state")).isEqualTo("done");
  }
}
