/**
 * The gateway's HTTP server: health checks, metrics, the read-only API and the status page. This package is not API,
 * and it learns about the site only through {@link io.github.camelrfid.gateway.http.SiteView}.
 */
@NullMarked
package io.github.camelrfid.gateway.http;

import org.jspecify.annotations.NullMarked;
