package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.NoTypeConversionAvailableException;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.TypeConversionException;
import org.jspecify.annotations.Nullable;

/** An expected failure: one message and an exit status. */
final class Failure extends RuntimeException {
    static final int NONE = 0;
    static final int FAILED = 1;
    static final int WRONG_CALL = 2;

    private static final long serialVersionUID = 1L;
    private static final int MAX_CAUSES = 32;

    private final int status;

    private Failure(int status, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
    }

    static Failure wrongCall(String message) {
        return new Failure(WRONG_CALL, message, null);
    }

    static Failure wrongCall(String message, Throwable cause) {
        return new Failure(WRONG_CALL, message, cause);
    }

    static Failure failed(String message) {
        return new Failure(FAILED, message, null);
    }

    /** For a file that the call names. */
    static Failure ofFile(String verb, Object file, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = "there is no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else {
            reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        }
        return wrongCall("Cannot " + verb + " " + file + ": " + reason, cause);
    }

    /** Why an endpoint did not start: its URI, or else its surroundings, such as a port in use. */
    static Failure ofStart(String prefix, Exception cause) {
        boolean surroundings = chain(cause).stream()
                .anyMatch(each -> each instanceof IOException
                        || each instanceof IllegalStateException
                        || each instanceof RfidException);
        return new Failure(surroundings ? FAILED : WRONG_CALL, prefix + explain(cause), cause);
    }

    int status() {
        return status;
    }

    /** The message that says most. Camel's wrappers repeat the URI and the route, and bury it. */
    static String explain(Throwable failure) {
        List<Throwable> chain = chain(failure);
        for (Throwable each : chain) {
            if (each instanceof PropertyBindingException binding && binding.getPropertyName() != null) {
                return explain(binding);
            }
            boolean wrapper = each.getClass().getName().startsWith("org.apache.camel.")
                    || each instanceof InvocationTargetException;
            if (!wrapper && each.getMessage() != null && !each.getMessage().equals(String.valueOf(each.getCause()))) {
                return each.getMessage();
            }
        }
        Throwable root = chain.get(chain.size() - 1);
        return requireNonNullElse(root.getMessage(), root.toString());
    }

    private static String explain(PropertyBindingException binding) {
        String name = binding.getPropertyName();
        Throwable cause = binding.getCause();
        if (cause == null) {
            return "Unknown option " + Texts.quoted(name);
        }
        String refusal = "The option " + name + " cannot be "
                + (Secrets.isSecret(name) ? "that" : Texts.quoted(String.valueOf(binding.getValue())));
        return find(binding, TypeConversionException.class)
                .map(TypeConversionException::getToType)
                .or(() -> find(binding, NoTypeConversionAvailableException.class)
                        .map(NoTypeConversionAvailableException::getToType))
                .map(type -> refusal + ". It takes " + valuesOf(type))
                .orElseGet(() -> refusal + (Secrets.isSecret(name) ? "" : ": " + explain(cause)));
    }

    private static String valuesOf(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "Duration" -> "a duration, such as 500ms or 2s";
            case "int", "Integer", "long", "Long" -> "a whole number";
            case "boolean", "Boolean" -> "true or false";
            default ->
                type.isEnum()
                        ? "one of " + Arrays.toString(type.getEnumConstants())
                        : "a bean of the class " + type.getSimpleName() + ", as #name";
        };
    }

    static <T> Optional<T> find(Throwable failure, Class<T> type) {
        return chain(failure).stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** From the failure to its root cause. */
    static List<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
