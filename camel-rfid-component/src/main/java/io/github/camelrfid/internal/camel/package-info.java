/**
 * Connects the component to Camel. This package holds the type converters, the data type transformers, and the classes
 * that the subpackages {@code consumer} and {@code producer} share.
 */
@NullMarked
package io.github.camelrfid.internal.camel;

import org.jspecify.annotations.NullMarked;
