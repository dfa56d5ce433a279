package io.github.camelrfid.cli;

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

/** Leads SLF4J to the running command's {@link Log}. */
public final class LogProvider implements SLF4JServiceProvider {
    private final IMarkerFactory markers = new BasicMarkerFactory();

    @Override
    public ILoggerFactory getLoggerFactory() {
        return Named::new;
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

    private static final class Named extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;

        private final Log.Origin origin;

        Named(String name) {
            this.name = name;
            this.origin = Log.Origin.of(name);
        }

        @Override
        public boolean isTraceEnabled() {
            return Log.current().takes(origin, Level.TRACE);
        }

        @Override
        public boolean isDebugEnabled() {
            return Log.current().takes(origin, Level.DEBUG);
        }

        @Override
        public boolean isInfoEnabled() {
            return Log.current().takes(origin, Level.INFO);
        }

        @Override
        public boolean isWarnEnabled() {
            return Log.current().takes(origin, Level.WARN);
        }

        @Override
        public boolean isErrorEnabled() {
            return Log.current().takes(origin, Level.ERROR);
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return Named.class.getName();
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level,
                @Nullable Marker marker,
                @Nullable String pattern,
                Object @Nullable [] arguments,
                @Nullable Throwable failure) {
            if (origin == Log.Origin.FRAMES
                    && arguments != null
                    && !Log.current().tap(Traffic.of(arguments))) {
                return;
            }
            Log.current()
                    .add(
                            origin,
                            name,
                            level,
                            String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments)),
                            failure);
        }
    }
}
