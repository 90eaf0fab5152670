import { isCapturedLevel, type Level } from "../core/call/levels";
import { platform } from "../platform/platform";

/** Loggers that write to the process's streams, by their packages. */
const STREAM_LOGGERS = { "@nestjs/common": "Nest", winston: "winston" };

/** Those that the project depends on. */
function streamLoggers(): string[] {
  try {
    const text = platform.files?.readFileSync("package.json", "utf8") ?? "{}";
    const { dependencies = {} } = JSON.parse(text) as { dependencies?: object };
    return Object.entries(STREAM_LOGGERS).flatMap(([id, name]) => (id in dependencies ? name : []));
  } catch {
    // A hint is not worth hiding the failure for.
    return [];
  }
}

interface Recorder {
  readonly levels: readonly Level[];
  /** Whether it is a mock, which starts later than the modules that it tests. */
  readonly isMock: boolean;
  /** Whether a call could still come, and nobody is waiting for it. */
  readonly isOpen: boolean;
}

/** How a recorder that has no calls may have missed some. */
export function missedCalls({ levels, isMock, isOpen }: Recorder): string[] {
  const onConsole = levels.find((level) => !isCapturedLevel(level));
  const saved = onConsole ? `const { ${onConsole} } = console` : "a bound write";
  const causes = [
    ...(isMock
      ? [
          `came before the mock, or through a method saved before it, as with \`${saved}\`. Make the mock first`,
        ]
      : []),
    ...(isOpen
      ? ["has yet to come. Await the work that logs it, or a mock's waitFor(pattern)"]
      : []),
    ...(levels.some(isCapturedLevel) ? [] : streamLoggers()).map(
      (name) =>
        `came from ${name}, which writes to the streams. Mock or capture "stdout" and "stderr"`,
    ),
  ];
  return causes.length
    ? ["A call is missed if it:", ...causes.map((cause) => `  - ${cause}.`)]
    : [];
}
