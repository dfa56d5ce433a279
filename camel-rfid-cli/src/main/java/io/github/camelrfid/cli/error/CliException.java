package io.github.camelrfid.cli.error;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.text.TextUtils;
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
public final class CliException extends RuntimeException {
    public static final int EXIT_OK = 0;
    public static final int EXIT_FAILED = 1;
    public static final int EXIT_USAGE = 2;

    private static final long serialVersionUID = 1L;
    private static final int MAX_CAUSES = 32;

    private final int exitStatus;

    private CliException(int status, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exitStatus = status;
    }

    public static CliException usageError(String message) {
        return new CliException(EXIT_USAGE, message, null);
    }

    public static CliException usageError(String message, Throwable cause) {
        return new CliException(EXIT_USAGE, message, cause);
    }

    public static CliException failed(String message) {
        return new CliException(EXIT_FAILED, message, null);
    }

    /** For a file that the call names. */
    public static CliException fileError(String verb, Object file, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = "there is no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else {
            reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        }
        return usageError("Cannot " + verb + " " + file + ": " + reason, cause);
    }

    /** Why an endpoint did not start: its URI, or else its surroundings, such as a port in use. */
    public static CliException startError(String prefix, Exception cause) {
        Throwable gist = mostInformativeCause(cause);
        boolean surroundings =
                !(gist instanceof IllegalArgumentException || gist instanceof URISyntaxException || isFromCamel(gist));
        return new CliException(surroundings ? EXIT_FAILED : EXIT_USAGE, prefix + explain(cause), cause);
    }

    public CliException mapMessage(UnaryOperator<String> wording) {
        return new CliException(exitStatus, wording.apply(String.valueOf(getMessage())), getCause());
    }

    public int exitStatus() {
        return exitStatus;
    }

    /** The message that says most. */
    public static String explain(Throwable failure) {
        Throwable gist = mostInformativeCause(failure);
        if (gist instanceof URISyntaxException syntax) {
            return "The URI is malformed: " + syntax.getReason();
        }
        return gist instanceof PropertyBindingException binding && binding.getPropertyName() != null
                ? explain(binding)
                : requireNonNullElse(gist.getMessage(), gist.toString());
    }

    /** Camel's wrappers repeat the URI and the route, and bury the cause. */
    private static Throwable mostInformativeCause(Throwable failure) {
        List<Throwable> chain = causeChain(failure);
        return chain.stream()
                .filter(each -> each instanceof PropertyBindingException binding
                        ? binding.getPropertyName() != null
                        : !isFromCamel(each)
                                && each.getMessage() != null
                                && !each.getMessage().equals(String.valueOf(each.getCause())))
                .findFirst()
                .orElse(chain.get(chain.size() - 1));
    }

    private static boolean isFromCamel(Throwable failure) {
        return failure.getClass().getName().startsWith("org.apache.camel.");
    }

    private static String explain(PropertyBindingException binding) {
        String name = binding.getPropertyName();
        Throwable cause = binding.getCause();
        if (cause == null) {
            return "Unknown option " + TextUtils.quoted(name);
        }
        String refusal = "The option " + name + " cannot be "
                + (SecretMasker.isSecret(name) ? "that" : TextUtils.quoted(String.valueOf(binding.getValue())));
        return findCause(binding, TypeConversionException.class)
                .map(TypeConversionException::getToType)
                .or(() -> findCause(binding, NoTypeConversionAvailableException.class)
                        .map(NoTypeConversionAvailableException::getToType))
                .map(type -> refusal + ". It takes " + describeValues(type))
                .orElseGet(() -> refusal + (SecretMasker.isSecret(name) ? "" : ": " + explain(cause)));
    }

    private static String describeValues(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "Duration" -> "a duration, such as 500ms or 2s";
            case "int", "Integer", "long", "Long" -> "a whole number";
            default ->
                type.isEnum()
                        ? "one of " + Arrays.toString(type.getEnumConstants())
                        : "a bean of the class " + type.getSimpleName() + ", as #name";
        };
    }

    public static <T> Optional<T> findCause(Throwable failure, Class<T> type) {
        return causeChain(failure).stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    /** From the failure to its root cause. */
    public static List<Throwable> causeChain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
