// Only compiled. Each expected error fails the check if the compiler accepts its line.
import { type ApiError, type ErrorCode, readError } from "./flat";

export function describe(error: ApiError): string {
  switch (error.code) {
    case "order_not_found":
      // @ts-expect-error It is another code's detail.
      error.details.sku;
      return error.details.id.toFixed();
    case "out_of_stock": {
      const stores: Record<string, (number | null)[]> = error.details.by_store;
      // @ts-expect-error It may be absent.
      error.details.restock_days.toFixed();
      return error.details.alternatives.concat(Object.keys(stores)).join();
    }
    case "too_large":
      // @ts-expect-error Only one of the code's two variants has it.
      return error.details.limit.toFixed();
    case 40201:
      // @ts-expect-error Its type is not known.
      return String(error.details.trace.length);
    case "class":
      return error.details.for.toFixed() + (error.details["1st"] ?? "");
    // @ts-expect-error There is no such code.
    case "order_not_fuond":
    case null:
      return error.rawCode ?? "no code";
    default:
      return String(error.code satisfies ErrorCode);
  }
}

export const fromFetch = async (response: Response): Promise<ApiError> => readError(response);
