package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an AccessSpec did.
 *
 * @param tag the tag that the operations ran on. It is null only if there are no results
 * @param results one for each operation, up to the first that failed. The list is empty if the reader did not meet the tag
 */
public record AccessOutcome(@Nullable TagRead tag, List<AccessResult> results) {}
