package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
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
        Throwable gist = gist(cause);
        boolean surroundings =
                !(gist instanceof IllegalArgumentException || gist instanceof URISyntaxException || isCamels(gist));
        return new Failure(surroundings ? FAILED : WRONG_CALL, prefix + explain(cause), cause);
    }

    Failure reworded(UnaryOperator<String> wording) {
        return new Failure(status, wording.apply(String.valueOf(getMessage())), getCause());
    }

    int status() {
        return status;
    }

    /** The message that says most. */
    static String explain(Throwable failure) {
        Throwable gist = gist(failure);
        if (gist instanceof URISyntaxException syntax) {
            return "The URI is malformed: " + syntax.getReason();
        }
        return gist instanceof PropertyBindingException binding && binding.getPropertyName() != null
                ? explain(binding)
                : requireNonNullElse(gist.getMessage(), gist.toString());
    }

    /** Camel's wrappers repeat the URI and the route, and bury the cause. */
    private static Throwable gist(Throwable failure) {
        List<Throwable> chain = chain(failure);
        return chain.stream()
                .filter(each -> each instanceof PropertyBindingException binding
                        ? binding.getPropertyName() != null
                        : !isCamels(each)
                                && each.getMessage() != null
                                && !each.getMessage().equals(String.valueOf(each.getCause())))
                .findFirst()
                .orElse(chain.get(chain.size() - 1));
    }

    private static boolean isCamels(Throwable failure) {
        return failure.getClass().getName().startsWith("org.apache.camel.");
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
