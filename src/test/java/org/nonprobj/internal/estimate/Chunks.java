package org.nonprobj.internal.estimate;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;

/** A sample in several blocks, the first of them empty, which only copies of a kernel ever see. */
public record Chunks(List<Block> blocks) implements Sample {
  /** Returns the problem with its rows in this many chunks, and none in its own arrays. */
  public static Problem of(Problem whole, int count) {
    Block all = whole.sample().rows();
    List<Block> blocks = new ArrayList<>(List.of(part(all, 0, 0)));
    for (int k = 0; k < count; k++) {
      blocks.add(part(all, all.size() * k / count, all.size() * (k + 1) / count));
    }
    UnaryOperator<Model> emptied =
        model ->
            new Model(
                model.sample().rows(0, 0),
                model.reference(),
                model.groups(),
                model.surveys(),
                model.terms());
    return Problem.inMemory(
            whole.targets().stream()
                .map(t -> new Target(t.name(), new double[0], t.levels()))
                .toList(),
            new double[0],
            null,
            whole.fitted().with(whole.models().stream().map(emptied).toList(), null),
            whole.reference(),
            whole.breakdowns().stream()
                .map(d -> new Domains(d.name(), d.labels(), new int[0], d.referenceCodes()))
                .toList(),
            whole.plan())
        .on(new Chunks(blocks));
  }

  private static Block part(Block all, int from, int to) {
    return new Block(
        Arrays.copyOfRange(all.weights(), from, to),
        IntStream.range(from, to).toArray(),
        all.targets().stream().map(y -> Arrays.copyOfRange(y, from, to)).toList(),
        all.matrices().stream().map(x -> x.rows(from, to)).toList(),
        all.domains().stream().map(codes -> Arrays.copyOfRange(codes, from, to)).toList(),
        true);
  }

  @Override
  public <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run run) {
    Kernel<T> sent = copy(kernel);
    return blocks.stream()
        .map(block -> copy(sent.on(block, Run.serial(0))))
        .reduce(copy(merge))
        .orElseThrow();
  }

  @SuppressWarnings("unchecked")
  private static <T> T copy(T value) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(value);
      }
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
