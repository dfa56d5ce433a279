package io.github.camelrfid.cli.log;

import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** The SLF4J provider, which forwards all messages to the running command's {@link CliLog}. */
public final class CliLogProvider implements SLF4JServiceProvider {
    private final IMarkerFactory markers = new BasicMarkerFactory();

    @Override
    public ILoggerFactory getLoggerFactory() {
        return ForwardingLogger::new;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}

    private static final class ForwardingLogger extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;

        private final CliLog.Origin origin;

        ForwardingLogger(String name) {
            this.name = name;
            this.origin = CliLog.Origin.of(name);
        }

        @Override
        public boolean isTraceEnabled() {
            return CliLog.current().isEnabled(origin, Level.TRACE);
        }

        @Override
        public boolean isDebugEnabled() {
            return CliLog.current().isEnabled(origin, Level.DEBUG);
        }

        @Override
        public boolean isInfoEnabled() {
            return CliLog.current().isEnabled(origin, Level.INFO);
        }

        @Override
        public boolean isWarnEnabled() {
            return CliLog.current().isEnabled(origin, Level.WARN);
        }

        @Override
        public boolean isErrorEnabled() {
            return CliLog.current().isEnabled(origin, Level.ERROR);
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return ForwardingLogger.class.getName();
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level,
                @Nullable Marker marker,
                @Nullable String pattern,
                Object @Nullable [] arguments,
                @Nullable Throwable failure) {
            if (origin == CliLog.Origin.FRAMES
                    && arguments != null
                    && !CliLog.current().publishFrame(TracedFrame.of(arguments))) {
                return;
            }
            CliLog.current()
                    .log(
                            origin,
                            name,
                            level,
                            String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments)),
                            failure);
        }
    }
}
