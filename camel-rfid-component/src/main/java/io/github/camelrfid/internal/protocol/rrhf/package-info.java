/**
 * The protocol {@code rrhf}, for the HF reader RapidRadio RRHFOEM04. This package has the entry point, the list of
 * operations, and the operations that do not belong to one tag standard. It builds on {@code iso15693} and {@code
 * iso14443}, which both build on {@code tag} and {@code driver}. Four-digit hex numbers in comments, such as 1F01, are
 * command codes from the reader's manual.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf;

import org.jspecify.annotations.NullMarked;
