package org.nonprobj.cli.files;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ReadOptions;

/**
 * What the user says about a file.
 *
 * @param sheet a workbook's sheet, by name or by number from 1
 */
public record Dialect(ReadOptions settings, @Nullable String sheet) {}
