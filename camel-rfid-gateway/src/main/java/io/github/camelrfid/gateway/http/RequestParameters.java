package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.vertx.core.MultiMap;
import io.vertx.ext.web.RoutingContext;
import org.jspecify.annotations.Nullable;

/** The path and query parameters of a request. An empty parameter counts as absent. */
final class RequestParameters {
    static final int MAX_TEXT_LENGTH = 512;

    /**
     * Thrown if a request parameter has an invalid value. The exception's message is sent to the client, and never
     * quotes the value.
     */
    static final class InvalidParameterException extends RuntimeException {
        private static final long serialVersionUID = 1;

        InvalidParameterException(String name, String requirement) {
            super("The parameter '" + name + "' must be " + requirement);
        }
    }

    private final MultiMap parameters;

    RequestParameters(RoutingContext context) {
        parameters =
                MultiMap.caseInsensitiveMultiMap().addAll(context.pathParams()).addAll(context.queryParams());
    }

    @Nullable
    String text(String name) {
        String value = parameters.get(name);
        if (value != null && value.length() > MAX_TEXT_LENGTH) {
            throw new InvalidParameterException(name, "at most " + MAX_TEXT_LENGTH + " characters long");
        }
        return value == null || value.isEmpty() ? null : value;
    }

    long number(String name, long min, long max, long defaultValue) {
        String text = text(name);
        if (text == null) {
            return defaultValue;
        }
        if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
            throw new InvalidParameterException(name, "a whole number from " + min + " to " + max);
        }
        return Long.parseLong(text);
    }

    TagId tagId(String name) {
        try {
            return TagId.of(requireNonNullElse(text(name), ""));
        } catch (IllegalArgumentException e) {
            throw new InvalidParameterException(name, "a tag id in hex");
        }
    }
}
