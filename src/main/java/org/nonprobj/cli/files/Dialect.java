package org.nonprobj.cli.files;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Settings;

/**
 * What the user says about a file.
 *
 * @param sheet a workbook's sheet, by name or by number from 1
 */
public record Dialect(Settings settings, @Nullable String sheet) {}
