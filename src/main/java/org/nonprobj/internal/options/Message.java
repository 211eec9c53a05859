package org.nonprobj.internal.options;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message whose options are data, so that each interface can spell them in its own way.
 *
 * <p>A template names an option in backticks by its R name, alone or with a value, as in {@code
 * `pop_size`} or {@code `est_method = "raking"`}. Each {@code %s} takes a value, and {@code '%s'}
 * quotes a user's text. A collection is listed, a double is rounded, and another message is kept
 * whole. Values are never searched for options.
 */
public final class Message implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern SLOT = Pattern.compile("`([^`]+)`|'%s'|%s");

  /** The message that says nothing. */
  public static final Message NONE = of("");

  private final List<Part> parts;

  /** Plain text, or an option with R's spelling of it. */
  private record Part(String text, @Nullable Mention option) implements Serializable {}

  /**
   * An option as a message names it.
   *
   * @param inside the option that holds it, such as "svydesign" for a design's strata; else empty
   * @param value as R writes it; empty when none is named
   */
  public record Mention(String inside, String name, String value) implements Serializable {}

  private Message(List<Part> parts) {
    this.parts = List.copyOf(parts);
  }

  /** Fills a template. */
  public static Message of(String template, @Nullable Object... values) {
    Iterator<@Nullable Object> rest = Arrays.asList(values).iterator();
    List<Part> parts = new ArrayList<>();
    Matcher slot = SLOT.matcher(template);
    int end = 0;
    for (; slot.find(); end = slot.end()) {
      parts.add(new Part(template.substring(end, slot.start()), null));
      if (slot.group(1) != null) {
        String code = slot.group(1);
        code = SLOT.matcher(code).replaceAll(m -> Matcher.quoteReplacement(text(rest.next())));
        String[] sides = code.split(" = ", 2);
        Mention option = new Mention("", sides[0], sides.length > 1 ? sides[1] : "");
        parts.add(new Part("`" + code + "`", option));
      } else if (slot.group().startsWith("'")) {
        parts.add(new Part(Words.quote(text(rest.next())), null));
      } else {
        Object value = rest.next();
        parts.addAll(
            value instanceof Message inner ? inner.parts : List.of(new Part(text(value), null)));
      }
    }
    parts.add(new Part(template.substring(end), null));
    return new Message(parts);
  }

  /** Lists options by their names. */
  public static Message ofOptions(Collection<String> names) {
    return of(String.join(", ", Collections.nCopies(names.size(), "`%s`")), names.toArray());
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Collection<?> names) {
      return Words.list(names.stream().map(String::valueOf).toList());
    }
    return value instanceof Double number ? Words.number(number) : String.valueOf(value);
  }

  /** Returns the same message, about the options that another one holds. */
  public Message inside(String option) {
    List<Part> held = new ArrayList<>();
    for (Part part : parts) {
      Mention own = part.option;
      held.add(own == null ? part : new Part(part.text, new Mention(option, own.name, own.value)));
    }
    return new Message(held);
  }

  /** Returns the R names of the options that are named, in order. */
  public List<String> options() {
    Stream<Mention> mentions = parts.stream().flatMap(part -> Stream.ofNullable(part.option));
    return mentions.map(Mention::name).distinct().toList();
  }

  /** Writes the message. An option that the interface has no spelling for keeps R's. */
  public String spelled(Function<Mention, Optional<String>> spelling) {
    return parts.stream()
        .map(part -> Optional.ofNullable(part.option).flatMap(spelling).orElse(part.text))
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return spelled(option -> Optional.empty());
  }
}
