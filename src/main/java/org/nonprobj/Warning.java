package org.nonprobj;

/**
 * Something to know before a result is published.
 *
 * @param code a stable name in snake case, such as {@code aliased_columns}
 * @param message the cause and the way out, for people
 */
public record Warning(String code, String message) {}
