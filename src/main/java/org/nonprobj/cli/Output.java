package org.nonprobj.cli;

import java.util.List;
import java.util.Map;
import org.nonprobj.Warning;
import org.nonprobj.internal.report.Grid;

/**
 * All that a command has to print, before it takes a format.
 *
 * @param overview lines for people: a label and its text
 * @param shown the tables for people
 * @param records the tables for programs, which start with the estimates
 * @param values named values for JSON: text, numbers, booleans, arrays of numbers, tables and maps
 */
record Output(
    Invocation call,
    long seed,
    Map<String, String> overview,
    List<Grid> shown,
    List<Grid> records,
    Map<String, Object> values,
    List<Warning> warnings) {}
