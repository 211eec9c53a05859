package org.nonprobj.internal.problem;

import java.util.Set;

/**
 * A variable whose population distribution is known, so that the error left in it can be measured.
 *
 * @param own the variable alone and without an intercept, so that a factor has every level
 * @param columns the model's columns that depend on it; none for a benchmark
 */
public record Auxiliary(String name, Model own, Set<String> columns) {}
