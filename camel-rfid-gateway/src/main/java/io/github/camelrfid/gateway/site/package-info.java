/**
 * The gateway's configuration file (the site file): its typed model, and the parser that reports each mistake with its
 * line.
 */
@NullMarked
package io.github.camelrfid.gateway.site;

import org.jspecify.annotations.NullMarked;
