/** Example: runs routes in an OSGi bundle on Karaf. */
@NullMarked
package io.github.camelrfid.examples.karaf;

import org.jspecify.annotations.NullMarked;
