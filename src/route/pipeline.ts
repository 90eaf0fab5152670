import type { Call } from "../core/call/call";
import { standIn } from "../core/call/format";
import type { Beneath } from "../core/intercept/beneath";
import { isThenable } from "../support/kinds";
import type { Level } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import type { Method } from "../core/intercept/patch";
import { platform } from "../platform/platform";
import { decoratorOf } from "./decorate";
import { type Destination, destinationOf } from "./destination";
import { filterOf } from "./filter";
import { passRedacted } from "./loggers/pass-redacted";
import type { RouteOptions } from "./options";
import { type Redactor, redactorOf } from "./redact/redactor";
import { type Reentry, trackReentry } from "./reentry";
import type { Target } from "./target";

/** Takes each call through filter, hooks, decoration, redaction and delivery. */
export class Pipeline {
  readonly reentry: Reentry;
  private readonly drops: (call: Call) => boolean;
  private readonly decorate: (call: Call) => Call;
  private readonly redactor: Redactor | undefined;
  private readonly destination: Destination | undefined;
  private readonly live = isLive();
  private readonly reported = new Set<string>();
  /** The step that is running, to name it if it throws. */
  private step = "";

  constructor(
    private readonly options: RouteOptions,
    private readonly target: Target,
  ) {
    const { to, hooks } = options;
    this.drops = filterOf(options);
    this.decorate = decoratorOf(options, target.logger);
    this.redactor = redactorOf(options);
    this.destination = to === undefined ? undefined : destinationOf(to, this.redactor);
    this.reentry = trackReentry(Boolean(to ?? hooks?.length));
  }

  get suspended(): boolean {
    const { debugKey: key } = this.options;
    if (key === undefined) return false;
    return platform.environmentVariable(key) === "true" || platform.storedValue(key) === "true";
  }

  handle(raw: Call, beneath: Beneath): unknown {
    const call = this.target.normalise(raw);
    if (this.suspended || this.target.excluded.includes(call.level)) return beneath.pass(raw);
    const pass = (line: Call): unknown => beneath.pass(line);
    if (this.reentry.inside()) return this.toTarget(call, pass);

    let forOriginal: Call | undefined;
    try {
      forOriginal = this.reentry.run(() => this.process(call));
    } catch (error) {
      this.report(this.step, error);
      forOriginal = call;
    }
    if (forOriginal) return this.toTarget(forOriginal, pass);
    if (this.live) printLive(this.redactor?.call(call) ?? call);
    return undefined;
  }

  /** Has `pass` give a call to the target's own method, and redacts what comes of it. */
  toTarget(call: Call, pass: (call: Call) => unknown): unknown {
    const { redactor, target } = this;
    if (!redactor) return pass(call);
    const { logger, nodeConsole } = target;
    // What a getter or a `toJSON` logs while it is searched is not routed again.
    const redacted = this.reentry.run(() =>
      logger?.redacting
        ? redactor.loggerCall(call, logger.isHooked)
        : redactor.call(call, nodeConsole),
    );
    if (!logger?.redacting) return pass(redacted);
    return passRedacted(logger.redacting, redactor, redacted, redacted !== call, pass);
  }

  /** Returns what the original method should get, if anything. */
  private process(call: Call): Call | undefined {
    const line = call.silent ? this.prepareSilent(call) : this.prepare(call);
    const { destination, options, target } = this;
    if (!line || !destination) return line;

    const tee = options.tee === true || call.level === "clear";
    const original =
      line.level === call.level || target.knows(line.level)
        ? line
        : line.with(line.args, call.level);
    this.step = "the destination";
    const result = destination.deliver(line);
    if (isThenable(result)) {
      result.then(undefined, (error) => {
        this.report("the destination", error);
        const methods = target.object as Record<string, Method>;
        if (!tee) this.reentry.run(() => methods[original.level]?.(...original.args));
      });
    }
    return tee ? original : undefined;
  }

  /** Groups and counters must stay balanced, so only a timer or a `clear` can be dropped. */
  private prepareSilent(call: Call): Call | undefined {
    this.step = "a pattern";
    return (call.level === "time" || call.level === "clear") && this.drops(call) ? undefined : call;
  }

  private prepare(given: Call): Call | undefined {
    this.step = "the destination";
    let call = this.withNamedLevel(given);
    this.step = "a pattern";
    if (this.drops(call)) return undefined;

    const args = [...call.args];
    for (const [index, hook] of (this.options.hooks ?? []).entries()) {
      const step = (this.step = `hooks[${index}]`);
      const answer: unknown = hook(call.level, args);
      if (isThenable(answer)) answer.then(undefined, (error) => this.report(step, error));
      if (answer === "mute") return undefined;
      if (answer === "passthrough") break;
    }
    // A hook may also have changed an object that the filter has already formatted.
    if (!call.hasArgs(args) || (this.options.hooks && !call.stateful)) call = call.with(args);
    this.step = "prefix or suffix";
    return this.decorate(call);
  }

  private withNamedLevel(call: Call): Call {
    const [first, ...rest] = call.args;
    const applies = this.options.levelFromFirstArgument && call.level === "log" && rest.length > 0;
    return applies && typeof first === "string" && (this.destination ?? this.target).knows(first)
      ? call.with(rest, first as Level)
      : call;
  }

  private report(step: string, error: unknown): void {
    if (this.reported.has(step)) return;
    this.reported.add(step);
    const { object } = this.target;
    const reporter = ("error" in object ? object : console) as { error: Method };
    const text = standIn([
      `routeConsole: ${step} threw. Its lines go to the original method instead.`,
      error,
    ]);
    try {
      this.reentry.run(() => reporter.error(this.redactor?.text(text) ?? text));
    } catch {
      // There is nowhere left to say it, and the program must go on.
    }
  }
}
