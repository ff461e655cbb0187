package org.specqp.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.shared.JenaException;
import org.slf4j.LoggerFactory;
import org.specqp.SpecQPException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever went wrong into a message without a stack trace, and an exit status. */
record Failures(Terminal terminal) {
  static final int BAD_INPUT = 1;
  static final int BAD_USAGE = 2;

  private static final Pattern FLAG_FOR_VALUE =
      Pattern.compile("Unknown option: '(.*?)'; Expected");

  int badUsage(ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    if (args.length == 0) {
      terminal.error("name a command");
      command.usage(terminal.err());
      return BAD_USAGE;
    }
    // Where a value could stand, picocli reports an unknown flag without suggestions.
    Matcher flag = FLAG_FOR_VALUE.matcher(String.valueOf(e.getMessage()));
    ParameterException problem =
        flag.lookingAt() ? new UnmatchedArgumentException(command, List.of(flag.group(1))) : e;
    terminal.error(String.valueOf(problem.getMessage()));
    UnmatchedArgumentException.printSuggestions(problem, terminal.err());
    return pointToHelp(command);
  }

  int failed(Exception e, CommandLine command) {
    if (e instanceof UsageException) {
      terminal.error(String.valueOf(e.getMessage()));
      return pointToHelp(command);
    }
    terminal.error(describe(e));
    LoggerFactory.getLogger("trace").debug("The command failed", e);
    return BAD_INPUT;
  }

  int exhausted(VirtualMachineError e) {
    if (e instanceof OutOfMemoryError) {
      terminal.error(
          "out of memory; give Java more, as in JAVA_OPTS=-Xmx8g, or load large data into --loc");
    } else if (e instanceof StackOverflowError) {
      terminal.error("the input is nested too deeply; allow more with JAVA_OPTS=-Xss64m");
    } else {
      terminal.error("a database file could not be reached; is the disk full? " + e.getMessage());
    }
    return BAD_INPUT;
  }

  /** Flushes the results, and fails the command if they could not all be written. */
  int afterOutput(int status) {
    if (terminal.out().checkError() && status == 0) {
      terminal.error("the output could not be written to its end");
      return BAD_INPUT;
    }
    return status;
  }

  private int pointToHelp(CommandLine command) {
    terminal.progress("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_USAGE;
  }

  private static String describe(Exception e) {
    SpecQPException ours = ExceptionUtils.throwableOfType(e, SpecQPException.class);
    if (ours != null) {
      return String.valueOf(ours.getMessage());
    }
    Throwable root = ExceptionUtils.getRootCause(e);
    if (root instanceof AccessDeniedException) {
      return root.getMessage() + ": permission denied";
    }
    if (e instanceof JenaException && e.getMessage() != null) {
      return e.getMessage();
    }
    return root instanceof IOException
        ? root.toString()
        : e + "; for a stack trace, set JAVA_OPTS=-Dorg.slf4j.simpleLogger.log.trace=debug";
  }
}
