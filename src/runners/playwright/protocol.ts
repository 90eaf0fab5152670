// The parts of Chromium's DevTools protocol that we use.

export interface CallFrame {
  functionName?: string;
  url?: string;
  scriptId?: string;
  lineNumber: number;
  columnNumber: number;
}

export interface RemoteValue {
  type: string;
  value?: string | number | boolean | null;
  description?: string;
  objectId?: string;
  customPreview?: { header: string };
}

interface Traced {
  stackTrace?: { callFrames: CallFrame[] };
}

interface Events {
  "Runtime.consoleAPICalled": Traced & {
    type: string;
    args: RemoteValue[];
    timestamp: number;
    executionContextId: number;
  };
  "Runtime.exceptionThrown": { exceptionDetails: Traced & CallFrame & { exception?: RemoteValue } };
  "Target.attachedToTarget": { sessionId: string; targetInfo: { type: string; targetId: string } };
  "Target.receivedMessageFromTarget": { sessionId: string; message: string };
}

export interface Session {
  send(method: string, params?: object): Promise<unknown>;
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): unknown;
}
