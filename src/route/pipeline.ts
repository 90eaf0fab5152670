import type { Call } from "../core/call/call";
import type { Beneath } from "../core/intercept/beneath";
import { isThenable, toList } from "../support/kinds";
import type { Level } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import type { Method } from "../core/intercept/patch";
import { platform } from "../platform/platform";
import { decoratorOf } from "./decorate";
import { type Destination, destinationOf } from "./destination";
import { filterOf } from "./filter";
import { passRedacted } from "./loggers/pass-redacted";
import type { RouteOptions } from "./options";
import { onwardRedactorOf, redactorOf } from "./redact/in-force";
import { isSearching, type Redactor, TEXT_ALONE } from "./redact/redactor";
import { compileSecret, type Patterns } from "./redact/search";
import { type Reentry, trackReentry } from "./reentry";
import type { Target } from "./target";

/** Takes each call through filter, hooks, decoration, redaction and delivery. */
export class Pipeline {
  readonly reentry: Reentry;
  readonly secrets: Patterns;
  private readonly drops: (call: Call) => boolean;
  private readonly decorate: (call: Call) => Call;
  private readonly destination: Destination | undefined;
  private readonly live = isLive();
  private readonly reported = new Set<string>();
  /** The timers whose end was dropped, and which the console beneath therefore still has. */
  private readonly unended = new Set<unknown>();
  /** The step that is running, to name it if it throws. */
  private step = "";

  constructor(
    private readonly options: RouteOptions,
    private readonly target: Target,
  ) {
    const { to, hooks, redact = [] } = options;
    this.drops = filterOf(options);
    this.decorate = decoratorOf(options, target.logger);
    this.secrets = toList(redact).map(compileSecret);
    this.destination = to === undefined ? undefined : destinationOf(to);
    this.reentry = trackReentry(Boolean(to ?? hooks?.length));
  }

  get suspended(): boolean {
    const { debugKey: key } = this.options;
    if (key === undefined) return false;
    return platform.environmentVariable(key) === "true" || platform.storedValue(key) === "true";
  }

  handle(raw: Call, beneath: Beneath): unknown {
    const { target } = this;
    const call = target.normalise(raw);
    // winston's methods return the logger, so that calls can be chained.
    const dropped = target.logger?.winston ? beneath.foreign.receiver : undefined;
    if (isSearching()) return dropped;
    const pass = (line: Call): unknown => beneath.pass(line === call ? raw : line);
    if (this.suspended || target.excluded.includes(call.level))
      return this.secrets.length ? this.toTarget(call, pass) : beneath.pass(raw);
    if (this.reentry.inside()) return this.toTarget(call, pass);

    // Taken now, since a destination may fail after the routes have ended.
    const redactor = redactorOf(target.object);
    let forOriginal: Call | undefined;
    try {
      forOriginal = this.reentry.run(() => this.process(call, beneath, redactor));
    } catch (error) {
      this.report(this.step, error, call, redactor);
      forOriginal = call;
    }
    if (forOriginal) return this.toTarget(forOriginal, pass);
    if (this.live) printLive(redactor?.call(call) ?? call);
    return dropped;
  }

  /** Has `pass` give a call to the target's own method, and redacts what comes of it. */
  toTarget(
    call: Call,
    pass: (call: Call) => unknown,
    redactor = onwardRedactorOf(this.target.object, this.secrets),
  ): unknown {
    const { logger, nodeConsole } = this.target;
    if (!redactor) return pass(call);
    if (logger?.redacting) return passRedacted(logger, redactor, call, pass);
    return pass(redactor.call(call, nodeConsole));
  }

  /** Returns what the original method should get, if anything. */
  private process(call: Call, beneath: Beneath, redactor?: Redactor): Call | undefined {
    const line = call.silent ? this.prepareSilent(call) : this.prepare(call, redactor);
    const { destination, options, target } = this;
    if (!line && call.level === "timeEnd" && (destination ?? call.occurrence.closes?.delivered))
      this.unended.add(call.args[0]);
    if (!line || !destination) return line;

    const tee = options.tee === true || call.level === "clear";
    const original =
      line.level === call.level || target.knows(line.level)
        ? line
        : line.with(line.args, call.level);
    this.step = "the destination";
    const result = destination.deliver(line, redactor);
    if (isThenable(result)) {
      call.occurrence.origin.capture();
      result.then(undefined, (error) => {
        this.report("the destination", error, call, redactor);
        if (!tee) this.passLate(original, beneath, redactor);
      });
    }
    return tee ? original : undefined;
  }

  /** The user's call has returned, so the lines that the console defers are ours to write. */
  private passLate(call: Call, beneath: Beneath, redactor?: Redactor): void {
    const { lines } = beneath.context;
    const written = lines.length;
    this.reentry.run(() => this.toTarget(call, (one) => beneath.pass(one), redactor));
    for (const line of lines.slice(written)) line.write();
  }

  /** Groups and counters must stay balanced, so only a timer or a `clear` can be dropped. */
  private prepareSilent(call: Call): Call | undefined {
    this.step = "a pattern";
    if (call.level === "time" && this.unended.has(call.args[0])) return undefined;
    return (call.level === "time" || call.level === "clear") && this.drops(call) ? undefined : call;
  }

  private prepare(given: Call, redactor?: Redactor): Call | undefined {
    this.step = "the destination";
    let call = this.withNamedLevel(given);
    this.step = "a pattern";
    if (this.drops(call)) return undefined;

    const args = [...call.args];
    for (const [index, hook] of (this.options.hooks ?? []).entries()) {
      const step = (this.step = `hooks[${index}]`);
      const answer: unknown = hook(call.level, args);
      if (isThenable(answer))
        answer.then(undefined, (error) => this.report(step, error, given, redactor));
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

  private report(step: string, error: unknown, call: Call, redactor?: Redactor): void {
    if (this.reported.has(step)) return;
    this.reported.add(step);
    const { object } = this.target;
    const reporter = ("error" in object ? object : console) as { error: Method };
    const words = `routeConsole: ${step} threw. Its lines go to the original method instead.`;
    const notice = call.with([words, error], "log");
    const { rawText } = redactor?.call(notice, TEXT_ALONE) ?? notice;
    try {
      this.reentry.run(() => reporter.error(rawText));
    } catch {
      // There is nowhere left to say it, and the program must go on.
    }
  }
}
