package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Words;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command's flags in picocli's terms, for parsing and for help. */
final class Syntax {
  private final Command command;
  private final Backend backend;
  private final List<Flag.Section> sections = new ArrayList<>();
  private final List<Flag> flags;

  Syntax(Command command, Backend backend) {
    this.command = command;
    this.backend = backend;
    Map<String, String> own = new TreeMap<>(backend.flags());
    for (Flag.Section section : command.sections().get()) {
      List<Flag> served = new ArrayList<>();
      for (Flag flag : section.flags()) {
        String help = Objects.requireNonNullElse(own.remove(flag.name()), flag.help());
        served.add(flag.withHelp(backend.refusals().containsKey(flag.name()) ? "" : help));
      }
      sections.add(new Flag.Section(section.heading(), served));
    }
    List<Flag> added = new ArrayList<>();
    own.forEach((name, help) -> added.add(Flag.of(name, "VALUE", help)));
    sections.add(0, new Flag.Section("Where it runs:", added));
    this.flags = sections.stream().flatMap(s -> s.flags().stream()).toList();
  }

  Set<String> names() {
    return flags.stream().map(Flag::name).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Says whether an argument is a flag that needs no value. */
  boolean isSwitch(String argument) {
    return flags.stream()
        .filter(Flag::isSwitch)
        .flatMap(Syntax::spellings)
        .anyMatch(argument::equalsIgnoreCase);
  }

  Invocation parse(List<String> arguments) {
    CommandSpec spec = CommandSpec.create();
    flags.forEach(flag -> spec.addOption(option(flag)));
    spec.parser().expandAtFiles(false).unmatchedArgumentsAllowed(true);
    CommandLine.ParseResult parsed;
    try {
      parsed =
          new CommandLine(spec)
              .setOptionsCaseInsensitive(true)
              .parseArgs(arguments.toArray(String[]::new));
    } catch (CommandLine.MissingParameterException e) {
      throw badInput(e, "%s needs a value.", ((OptionSpec) e.getMissing().get(0)).names()[0]);
    } catch (CommandLine.ParameterException e) {
      throw badInput(e, "%s.", Faults.messageOf(e));
    }
    List<Map.Entry<String, String>> given = new ArrayList<>();
    for (String word : parsed.unmatched()) {
      if (command.operand().isEmpty()
          || looksLikeFlag(word)
          || !given.isEmpty()
          || parsed.hasMatchedOption("--" + command.operand())) {
        throw unknown(word);
      }
      given.add(Map.entry(command.operand(), word));
    }
    Map<String, Integer> seen = new HashMap<>();
    for (OptionSpec option : parsed.matchedOptions()) {
      String flag = option.names()[0].substring(2);
      given.add(Map.entry(flag, option.stringValues().get(seen.merge(flag, 1, Integer::sum) - 1)));
      String wayOut = backend.refusals().get(flag);
      if (wayOut != null) {
        throw badInput("%s does not take --%s. %s", backend.program(), flag, wayOut);
      }
    }
    return new Invocation(backend.program(), command.name(), given);
  }

  String help() {
    CommandSpec spec = CommandSpec.create().name(backend.program() + " " + command.name());
    String description =
        command.description().replace("  nonprobj ", "  " + backend.program() + " ");
    spec.usageMessage()
        .customSynopsis(spec.name() + (command.operand().isEmpty() ? " [FLAGS]" : " FILE [FLAGS]"))
        .description(description.split("\n"))
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(31);
    spec.parser().separator(" ");
    for (Flag.Section section : sections) {
      if (section.flags().stream().allMatch(flag -> flag.help().isEmpty())) {
        continue;
      }
      ArgGroupSpec.Builder group =
          ArgGroupSpec.builder().validate(false).heading("%n" + section.heading() + "%n");
      section.flags().forEach(flag -> group.addArg(option(flag)));
      spec.addArgGroup(group.build());
    }
    return new CommandLine(spec).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  private static boolean looksLikeFlag(String word) {
    return word.matches("--?\\p{L}.*");
  }

  private BadInputException unknown(String argument) {
    if (!looksLikeFlag(argument)) {
      return badInput(
          "'%s' belongs to no flag. Put a formula or a name with spaces in %s.",
          argument, Platform.CURRENT.quotes());
    }
    String name = argument.replaceFirst("=.*", "");
    String nearest = Words.suggest(name, names().stream().map(flag -> "--" + flag).toList());
    return badInput(
        "There is no flag '%s'.%s '%s %s --help' lists them.",
        name, nearest.endsWith("?") ? nearest : "", backend.program(), command.name());
  }

  private static Stream<String> spellings(Flag flag) {
    return Stream.concat(Stream.of(flag.name()), flag.aliases().stream()).map(name -> "--" + name);
  }

  private static OptionSpec option(Flag flag) {
    return OptionSpec.builder(spellings(flag).toArray(String[]::new))
        .type(flag.repeats() ? String[].class : String.class)
        .arity(flag.isSwitch() ? "0..1" : "1")
        .fallbackValue("TRUE")
        .paramLabel(flag.isSwitch() ? "TRUE|FALSE" : flag.value())
        .description(flag.help().replace("%", "%%"))
        .hidden(flag.help().isEmpty())
        .build();
  }
}
