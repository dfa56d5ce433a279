/**
 * What both UHF families share: Gen2's rules, and the operations on a tag with their splitting and reading back.
 * Uses the reader floor and below, and knows no family.
 */
@NullMarked
package io.github.camelrfid.internal.reader.gen2;

import org.jspecify.annotations.NullMarked;
